/** Checks the files and fields that a request asks for against the uploads. */
import { readFile } from '../../backends/files/file-store.js';
import { derivedId } from '../../domain/derived-id.js';
import type { RoundTerms } from '../../domain/dossier/commands.js';
import { placeFields, type Surface, type WantedField } from '../../domain/dossier/layout.js';
import type { FileTerms, InviteeTerms } from '../../domain/dossier/state.js';
import { invalid, Refusal } from '../../domain/errors.js';
import type { Upload } from '../../prisma/uploads.js';
import { assertUsable, TrustError } from '../../trust/index.js';
import type { CallerCall } from './commands.js';

export interface PlannedRound {
  terms: RoundTerms;
  store(this: void): Promise<void>;
}

export function fileTermsOf({ id, name, hash, size, pages, certification, createdAt }: Upload): FileTerms {
  return { id, name, hash, size, pages: pages.length, certified: certification !== null, uploadedAt: createdAt };
}

export async function planRound(
  call: CallerCall,
  fileIds: string[],
  { invitees, wanted }: { invitees: InviteeTerms[]; wanted: WantedField[] },
): Promise<PlannedRound> {
  const { records, who, seed } = call;
  const found = await records.uploads.find(who.organization.id, fileIds);
  const surfaces = new Map<string, Surface>();
  const files: FileTerms[] = [];
  for (const [index, id] of fileIds.entries()) {
    const upload = found.get(id);
    const message = 'There is no such upload. Use the id that POST /sign/v1/upload gave.';
    if (!upload) throw invalid([{ path: `files[${index}].id`, message }], 'not_found');
    checkRoom(upload, invitees, `files[${index}].id`);
    files.push(fileTermsOf(upload));
    surfaces.set(id, { pages: upload.pages, tags: await tagsIn(call, upload, wanted) });
  }
  const layout = placeFields(wanted, surfaces);
  const layoutId = derivedId(seed, 'layout');
  return {
    terms: { layoutId, files, invitees },
    store: () => records.layouts.create(who.organization.id, layoutId, layout),
  };
}

function checkRoom({ signaturesLeft }: Upload, invitees: InviteeTerms[], path: string): void {
  const signers = invitees.filter(({ readOnly }) => !readOnly).length;
  if (signaturesLeft === null || signers <= signaturesLeft) return;
  const cause = `A signature has locked this file, leaving room for ${signaturesLeft} more, not ${signers}.`;
  throw invalid([{ path, message: `${cause} Use fewer signers, or a copy that is not locked.` }], 'pdf_locked');
}

async function tagsIn({ files, pdf }: CallerCall, upload: Upload, wanted: WantedField[]): Promise<Surface['tags']> {
  const tags = wanted.flatMap(({ request: { file, locations, tag } }) =>
    file === upload.id && !locations?.length && tag !== undefined ? [tag] : [],
  );
  if (tags.length === 0) return new Map();
  const input = { bytes: await readFile(files, upload), password: upload.password, tags: [...new Set(tags)] };
  return new Map(Object.entries(await pdf.run('findTags', input)));
}

/** Nobody should be asked to sign while the seal cannot. */
export async function checkSeal({ keys, who }: CallerCall): Promise<void> {
  const { signer } = await keys.sealOf(who.organization);
  try {
    assertUsable([...signer.chain], new Date());
  } catch (error) {
    if (!(error instanceof TrustError)) throw error;
    throw new Refusal('seal_unusable', `The seal cannot sign. ${error.message} Set it with PUT /sign/v1/seal.`);
  }
}
