import { Refusal } from '../../domain/errors.js';
import type { Subject } from '../../domain/lifecycle.js';
import type { Provider, ProviderTerms } from '../../domain/provider/schemas.js';
import { id as idSchema } from '../../domain/schemas.js';
import type { Database } from '../database.js';
import type { Provider as Row } from '../generated/client.js';

const nameTaken = (name: string): Refusal =>
  new Refusal('name_taken', `There is a provider named "${name}" already. Choose another name.`);

/** The address is part of it, so that a login cannot be pointed elsewhere in the database. */
const contextOf = (id: string, url: string): string => `provider/${id}/${url}`;

export class Providers {
  constructor(private readonly db: Database) {}

  async create(subject: Subject, terms: ProviderTerms): Promise<void> {
    const data = { ...subject, ...this.columnsOf(subject, terms) };
    await this.db.prisma.provider.createMany({ data, skipDuplicates: true });
    if (!(await this.find(subject.organizationId, subject.id))) throw nameTaken(terms.name);
  }

  async replace(subject: Subject, terms: ProviderTerms): Promise<void> {
    const data = { ...this.columnsOf(subject, terms), updatedAt: new Date() };
    await this.db.prisma.provider.updateMany({ where: subject, data }).catch((error: { code?: string }) => {
      throw error.code === 'P2002' ? nameTaken(terms.name) : error;
    });
  }

  async delete(subject: Subject): Promise<void> {
    await this.db.prisma.provider.deleteMany({ where: subject });
  }

  async find(organizationId: string, nameOrId: string): Promise<Provider | null> {
    const { data: id } = idSchema.safeParse(nameOrId);
    const row = await this.db.prisma.provider.findFirst({
      where: { organizationId, ...(id ? { id } : { name: nameOrId }) },
    });
    return row && this.toProvider(row);
  }

  async list(organizationId: string): Promise<Provider[]> {
    const rows = await this.db.prisma.provider.findMany({ where: { organizationId }, orderBy: { name: 'asc' } });
    return rows.map((row) => this.toProvider(row));
  }

  private columnsOf({ id }: Subject, { name, url, auth }: ProviderTerms): Pick<Row, 'name' | 'url' | 'auth'> {
    return { name, url, auth: this.db.cipher.encrypt(JSON.stringify(auth), contextOf(id, url)) };
  }

  private toProvider({ id, name, url, auth, createdAt, updatedAt }: Row): Provider {
    return {
      id,
      name,
      url,
      auth: JSON.parse(this.db.cipher.decrypt(auth, contextOf(id, url)).toString()) as Provider['auth'],
      createdAt: createdAt.toISOString(),
      updatedAt: updatedAt.toISOString(),
    };
  }
}
