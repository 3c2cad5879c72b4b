import { Refusal } from '../../domain/errors.js';
import { factsOf, type IdentityProvider } from '../../domain/identity/provider.js';
import type { ProviderSettings, ProviderTerms } from '../../domain/identity/schemas.js';
import type { Subject } from '../../domain/lifecycle.js';
import { id as idSchema } from '../../domain/schemas.js';
import type { Database } from '../database.js';
import type { IdentityProvider as Row } from '../generated/client.js';

const nameTaken = (name: string): Refusal =>
  new Refusal('name_taken', `There is an identity provider named "${name}" already. Choose another name.`);

const contextOf = ({ id, organizationId }: Subject): string => `identity-provider/${organizationId}/${id}`;

export class IdentityProviders {
  constructor(private readonly db: Database) {}

  async create(subject: Subject, terms: ProviderTerms): Promise<void> {
    const data = { ...subject, ...this.columnsOf(subject, terms) };
    await this.db.prisma.identityProvider.createMany({ data, skipDuplicates: true });
    if (!(await this.find(subject.organizationId, subject.id))) throw nameTaken(terms.name);
  }

  async replace(subject: Subject, terms: ProviderTerms): Promise<void> {
    const data = { ...this.columnsOf(subject, terms), failedAt: null, failure: null, updatedAt: new Date() };
    await this.db.prisma.identityProvider.updateMany({ where: subject, data }).catch((error: { code?: string }) => {
      throw error.code === 'P2002' ? nameTaken(terms.name) : error;
    });
  }

  async noteFailure(subject: Subject, failure: string): Promise<void> {
    await this.db.prisma.identityProvider.updateMany({ where: subject, data: { failure, failedAt: new Date() } });
  }

  async delete(subject: Subject): Promise<void> {
    await this.db.prisma.identityProvider.deleteMany({ where: subject });
  }

  async list(organizationId: string): Promise<IdentityProvider[]> {
    return (await this.listSettings(organizationId)).map(factsOf);
  }

  async find(organizationId: string, nameOrId: string): Promise<IdentityProvider | null> {
    const settings = await this.settingsOf(organizationId, nameOrId);
    return settings && factsOf(settings);
  }

  /** With its secrets. */
  async settingsOf(organizationId: string, nameOrId: string): Promise<ProviderSettings | null> {
    const { data: id } = idSchema.safeParse(nameOrId);
    const row = await this.db.prisma.identityProvider.findFirst({
      where: { organizationId, ...(id ? { id } : { name: nameOrId }) },
    });
    return row && this.toSettings(row);
  }

  async listSettings(organizationId: string): Promise<ProviderSettings[]> {
    const { identityProvider } = this.db.prisma;
    const rows = await identityProvider.findMany({ where: { organizationId }, orderBy: { name: 'asc' } });
    return rows.map((row) => this.toSettings(row));
  }

  /** For our metadata, which a provider reads with no key. */
  async settingsById(id: string): Promise<ProviderSettings | null> {
    const row = await this.db.prisma.identityProvider.findUnique({ where: { id } });
    return row && this.toSettings(row);
  }

  private columnsOf(subject: Subject, terms: ProviderTerms): Pick<Row, 'name' | 'settings'> {
    return { name: terms.name, settings: this.db.cipher.encrypt(JSON.stringify(terms), contextOf(subject)) };
  }

  private toSettings(row: Row): ProviderSettings {
    return {
      ...(JSON.parse(this.db.cipher.decrypt(row.settings, contextOf(row)).toString()) as ProviderTerms),
      id: row.id,
      createdAt: row.createdAt.toISOString(),
      updatedAt: row.updatedAt.toISOString(),
      lastFailure: row.failedAt && { at: row.failedAt.toISOString(), detail: row.failure ?? '' },
    };
  }
}
