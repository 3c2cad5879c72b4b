// A trusted list (ETSI TS 119 612) as trust anchors, each with the times in which its service was approved.
import { ifReadable } from '../cms/structure.js';
import { TrustError } from '../errors.js';
import type { ServiceTerm } from '../types.js';
import { sameBytes } from '../x509/ber.js';
import { parseCertificate } from '../x509/certificate.js';
import { findingsOf } from './read.js';
import { open, type Reading } from './reading.js';
import { attributeOf, brief, find, findAll, fromBase64, isElement, textOf, timeOf, type XmlElement } from './tree.js';

export interface TrustedList {
  anchors: { certificate: Uint8Array; terms: ServiceTerm[] }[];
  territory: string;
  issuedAt: Date | null;
  /** The list must be replaced by then. Null for one that was closed. */
  nextUpdate: Date | null;
  /** The certificate that signed it, if it is signed. */
  signer: Uint8Array | null;
  /** A sentence for each certificate that had to be left out. */
  problems: string[];
}

export interface TrustedListOptions {
  /** DER. With these, the list must be signed by one of them. */
  signers?: Uint8Array[] | undefined;
  now: Date;
}

const TSL = 'http://uri.etsi.org/02231/v2#';
const QUALIFICATIONS = 'http://uri.etsi.org/TrstSvc/SvcInfoExt/eSigDir-1999-93-EC-TrustedList/#';

const TYPES = new Map<string, Pick<ServiceTerm, 'kind' | 'qualified'>>([
  ['CA/QC', { kind: 'ca', qualified: true }],
  ['CA/PKC', { kind: 'ca', qualified: false }],
  ['NationalRootCA-QC', { kind: 'ca', qualified: false }],
  ['TSA/QTST', { kind: 'tsa', qualified: true }],
  ['TSA', { kind: 'tsa', qualified: false }],
  ['TSA/TSS-QC', { kind: 'tsa', qualified: false }],
  ['TSA/TSS-AdESQCandQES', { kind: 'tsa', qualified: false }],
]);
/** All but the first are from before eIDAS. */
const QUALIFYING = ['granted', 'undersupervision', 'supervisionincessation', 'accredited'];
const APPROVED = [...QUALIFYING, 'recognisedatnationallevel', 'setbynationallaw'];

const invalid = (message: string) => new TrustError('trusted_list_invalid', message);
const after = (marker: string, uri: string) => (uri.startsWith('http://uri.etsi.org/') && uri.split(marker)[1]) || '';

function signerOf(reading: Reading, signers: Uint8Array[] | undefined): Uint8Array | null {
  const { signatures } = findingsOf(reading);
  for (const { integrity, fault, coversFile, changes } of signatures) {
    if (integrity === 'intact' && coversFile) continue;
    throw invalid(
      `The trusted list's signature does not hold. ${fault ?? changes[0]} Download the list again, and do not edit it.`,
    );
  }
  const certificates = signatures.flatMap(({ certificate }) => certificate ?? []);
  if (!signers) return certificates[0] ?? null;
  const signer = certificates.find((certificate) => signers.some((known) => sameBytes(known, certificate)));
  if (signer) return signer;
  throw invalid(
    `The trusted list is ${signatures.length > 0 ? 'not signed by any of the certificates given for it' : 'not signed'}. ` +
      'Download it again, and take its signers from the current list of lists.',
  );
}

/** What one status of a service allows, if anything. */
function approvalOf(entry: XmlElement): Pick<ServiceTerm, 'kind' | 'qualified'> | undefined {
  const type = TYPES.get(after('/Svctype/', textOf(find(entry, TSL, 'ServiceTypeIdentifier'))));
  const status = after('/Svcstatus/', textOf(find(entry, TSL, 'ServiceStatus')));
  if (!type || !APPROVED.includes(status)) return undefined;
  const extensions = findAll(entry, TSL, 'ServiceInformationExtensions', 'Extension');
  const purposes = extensions
    .flatMap((extension) => findAll(extension, TSL, 'AdditionalServiceInformation', 'URI'))
    .map((uri) => after('/SvcInfoExt/', textOf(uri)))
    .filter((purpose) => purpose.startsWith('For'));
  if (purposes.length > 0 && purposes.every((purpose) => purpose === 'ForWebSiteAuthentication')) return undefined;
  // The criteria that say which certificates are not qualified are not read, so the doubt falls on them all.
  const doubted = extensions
    .flatMap((extension) =>
      findAll(extension, QUALIFICATIONS, 'Qualifications', 'QualificationElement', 'Qualifiers', 'Qualifier'),
    )
    .some((qualifier) => attributeOf(qualifier, 'uri')?.endsWith('/NotQualified'));
  return { kind: type.kind, qualified: type.qualified && QUALIFYING.includes(status) && !doubted };
}

/** Each status lasts until the next one starts. */
function termsOf(service: XmlElement, name: string): ServiceTerm[] {
  const entries = [
    ...findAll(service, TSL, 'ServiceInformation'),
    ...findAll(service, TSL, 'ServiceHistory', 'ServiceHistoryInstance'),
  ];
  const dated = entries.map((entry) => {
    const from = timeOf(find(entry, TSL, 'StatusStartingTime'));
    if (from) return { entry, from };
    throw invalid(`The trusted list does not say when a status of "${name}" began. Download the list again.`);
  });
  // The current status is first, and stays first where an older one has the same time.
  dated.sort((a, b) => b.from.getTime() - a.from.getTime());
  const current = dated.findIndex(({ entry }) => entry === entries[0]);
  return dated
    .slice(current)
    .flatMap(({ entry, from }, index, newestFirst) => {
      const until = newestFirst[index - 1]?.from ?? null;
      const approval = approvalOf(entry);
      return approval && (!until || from < until) ? [{ from, until, ...approval }] : [];
    })
    .reverse();
}

function schemeOf(root: XmlElement, now: Date): Pick<TrustedList, 'territory' | 'issuedAt' | 'nextUpdate'> {
  const field = (...path: string[]) => find(root, TSL, 'SchemeInformation', ...path);
  if (!isElement(root, TSL, 'TrustServiceStatusList') || !field()) {
    throw invalid('The XML is not a trusted list (ETSI TS 119 612). Give the XML file that a country publishes.');
  }
  const onlyPoints = field('PointersToOtherTSL') && !find(root, TSL, 'TrustServiceProviderList');
  const type = textOf(field('TSLType'));
  if (/listofthelists$/i.test(type) || (onlyPoints && !/generic$|list$/i.test(type))) {
    throw invalid(
      'This is a list of lists, which names no service itself. Download the national lists that it points to, and give those.',
    );
  }
  const due = field('NextUpdate', 'dateTime');
  const nextUpdate = timeOf(due);
  if (due && !nextUpdate) throw invalid("The trusted list's next update is not a time. Download the list again.");
  if (nextUpdate && nextUpdate < now) {
    throw invalid(
      `The trusted list was to be replaced by ${nextUpdate.toISOString()}, so it may hide a withdrawal. Download the current one.`,
    );
  }
  return { territory: textOf(field('SchemeTerritory')), issuedAt: timeOf(field('ListIssueDateTime')), nextUpdate };
}

export function readTrustedList(bytes: Uint8Array, { signers, now }: TrustedListOptions): TrustedList {
  const reading = open(bytes);
  const scheme = schemeOf(reading.root, now);
  const signer = signerOf(reading, signers);
  const anchors = new Map<string, TrustedList['anchors'][number]>();
  const problems: string[] = [];
  for (const service of findAll(
    reading.root,
    TSL,
    'TrustServiceProviderList',
    'TrustServiceProvider',
    'TSPServices',
    'TSPService',
  )) {
    const name = brief(textOf(find(service, TSL, 'ServiceInformation', 'ServiceName', 'Name')));
    const terms = termsOf(service, name);
    if (terms.length === 0) continue;
    for (const element of findAll(
      service,
      TSL,
      'ServiceInformation',
      'ServiceDigitalIdentity',
      'DigitalId',
      'X509Certificate',
    )) {
      const certificate = fromBase64(textOf(element));
      const key = certificate && ifReadable(() => parseCertificate(certificate))?.fingerprint;
      if (key) anchors.set(key, { certificate, terms: [...(anchors.get(key)?.terms ?? []), ...terms] });
      else problems.push(`A certificate of "${name}" cannot be read, so it is not trusted.`);
    }
  }
  return { ...scheme, anchors: [...anchors.values()], signer, problems };
}
