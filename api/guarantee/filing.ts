/** What a request brings, checked and held until its command is known to be allowed. */
import type { Format } from '../../backends/office/formats.js';
import { derivedId } from '../../domain/derived-id.js';
import type { Attachment } from '../../domain/dossier/state.js';
import { invalid } from '../../domain/errors.js';
import { canonicalJson } from '../../domain/event-chain.js';
import { guaranteeLimits } from '../../domain/guarantee/limits.js';
import type { Paper } from '../../domain/guarantee/papers.js';
import { isSamePerson, personOf, updated } from '../../domain/guarantee/parties.js';
import type { BeneficiaryRequest } from '../../domain/guarantee/requests.js';
import type { Party } from '../../domain/guarantee/state.js';
import type { Json } from '../../domain/lifecycle.js';
import type { Organization } from '../../domain/organization/schemas.js';
import { sha256 } from '../../domain/sha256.js';
import { nameFor } from '../dossier/attachments.js';
import type { PartRules } from '../http/read-parts.js';
import type { Call } from '../http/route.js';
import type { Visitor } from './sides.js';

const ALLOWED = ['pdf', 'txt', 'rtf', 'doc', 'xls', 'docx', 'xlsx', 'odt', 'ods', 'jpg', 'png', 'tif'];

export const partRules = (...names: (readonly string[])[]): PartRules => ({ ...guaranteeLimits, names: names.flat() });

export const partyOf = ({ id, name }: Organization): Party => ({
  uuid: id,
  name,
  registered: true,
  email: null,
  address: null,
  locale: null,
});

export class Filing {
  private readonly writes: (() => Promise<unknown>)[] = [];

  constructor(
    private readonly call: Call<Visitor>,
    private readonly guaranteeId: string,
  ) {}

  later(write: () => Promise<unknown>): void {
    this.writes.push(write);
  }

  readonly store = async (): Promise<void> => {
    for (const write of this.writes) await write();
  };

  async files(parts: readonly string[]): Promise<Paper['files']> {
    const files: Paper['files'] = {};
    for (const part of parts) {
      for (const [index, file] of (this.call.parts[part] ?? []).entries())
        (files[part] ??= []).push(await this.file(file, `${part}[${index}]`));
    }
    return files;
  }

  /** Gives its hash. */
  paper(fields: object, files: Paper['files'] = {}): string {
    const paper = JSON.parse(JSON.stringify({ version: 1, fields, files })) as Paper & Json;
    const hash = sha256(canonicalJson(paper));
    this.later(() => this.call.records.guarantees.addPaper(this.guaranteeId, hash, paper));
    return hash;
  }

  /** The `present` one, an organization, or an entry of the caller's address book. */
  async beneficiary(given: BeneficiaryRequest, present?: Party): Promise<Party> {
    const { records, who } = this.call;
    if ('guarantee' in who) throw invalid([{ path: 'beneficiary', message: 'Cannot be changed through a link.' }]);
    const { uuid, name = '', email = '' } = given;
    const owner = who.organization.id;
    const byUuid = present?.uuid === uuid ? present : undefined;
    if (byUuid?.registered) return byUuid;
    const organization = uuid === undefined ? null : await records.organizations.find(uuid);
    if (organization) return partyOf(organization);

    const matchId = derivedId(owner, personOf(given));
    const own = await records.addressBook.find(owner, uuid ?? matchId);
    const known = own ?? byUuid;
    if (uuid !== undefined) {
      if (!known)
        throw invalid([
          {
            path: 'beneficiary.uuid',
            message: 'Is neither an organization nor in your address book. Send a name and an email instead.',
          },
        ]);
      // Its link goes to the address on record, whatever else was sent along.
      if (email !== '' && email.toLowerCase() !== known.email?.toLowerCase()) {
        throw invalid([
          { path: 'beneficiary.email', message: 'Is not that of this entry. Leave the uuid out to name someone else.' },
        ]);
      }
    }
    const entry = known ?? { uuid: matchId, name, registered: false, email, address: null, locale: null };
    const isPresent = present !== undefined && isSamePerson(entry, present);
    if (own || !isPresent) this.later(() => records.addressBook.keep(owner, updated(entry, given)));
    return updated(isPresent ? present : entry, given);
  }

  /** Into another's address book, of which the caller learns nothing and changes nothing. */
  introduce(party: Party, owner: string): void {
    if (party.registered) return;
    this.later(() => this.call.records.addressBook.add(owner, { ...party, uuid: derivedId(owner, personOf(party)) }));
  }

  private async file({ name, bytes }: Call<Visitor>['parts'][string][number], path: string): Promise<Attachment> {
    const { pdf, files, seed } = this.call;
    if (bytes.length === 0) throw invalid([{ path, message: `"${name}" is empty.` }], 'file_empty');
    const format: Format | null = await pdf.run('formatOrText', { bytes: new Uint8Array(bytes) });
    if (!format || !ALLOWED.includes(format.extensions[0])) {
      const message = `By its content, "${name}" is none of these: ${ALLOWED.join(', ')}. Save it as one of them.`;
      throw invalid([{ path, message }], 'file_type_not_allowed');
    }
    this.later(() => files.put([bytes]));
    return {
      id: derivedId(seed, path),
      name: nameFor(name, format),
      hash: sha256(bytes),
      size: bytes.length,
      contentType: format.contentType,
    };
  }
}
