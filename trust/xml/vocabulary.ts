// The elements that a signature may hold without signing them (XML Signature 1.1; RFC 4050; ETSI EN 319 132-1 and
// TS 101 903). A reader that goes by names alone could take any other for the document's, whatever its namespace.

const SIGNATURE = `SignedInfo SignatureValue KeyInfo Object Manifest SignatureProperties
  CanonicalizationMethod InclusiveNamespaces DigestMethod DigestValue Transforms Transform XPath`;

const KEYS = `KeyName KeyValue RetrievalMethod KeyInfoReference DEREncodedKeyValue
  X509Data X509IssuerSerial X509IssuerName X509SerialNumber X509SKI X509SubjectName X509Certificate X509CRL X509Digest
  OCSPResponse RSAKeyValue Modulus Exponent DSAKeyValue P Q G Y J Seed PgenCounter
  ECKeyValue ECDSAKeyValue DomainParameters NamedCurve PublicKey X`;

const XADES = `QualifyingProperties SignedProperties UnsignedProperties UnsignedSignatureProperties
  UnsignedDataObjectProperties UnsignedDataObjectProperty CounterSignature
  SignatureTimeStamp SigAndRefsTimeStamp RefsOnlyTimeStamp ArchiveTimeStamp
  Include ReferenceInfo HashDataInfo EncapsulatedTimeStamp XMLTimeStamp
  CompleteCertificateRefs AttributeCertificateRefs CertRefs Cert CertDigest IssuerSerial
  CompleteRevocationRefs AttributeRevocationRefs CRLRefs CRLRef CRLIdentifier DigestAlgAndValue Issuer IssueTime Number
  OCSPRefs OCSPRef OCSPIdentifier ResponderID ByName ByKey ProducedAt OtherRefs OtherRef
  CertificateValues AttrAuthoritiesCertValues EncapsulatedX509Certificate OtherCertificate
  RevocationValues AttributeRevocationValues CRLValues EncapsulatedCRLValue OCSPValues EncapsulatedOCSPValue
  OtherValues OtherValue TimeStampValidationData AnyValidationData
  SignaturePolicyStore SPDocSpecification Identifier Description DocumentationReferences DocumentationReference
  SignaturePolicyDocument SigPolDocLocalURI
  RenewedDigests RecomputedDigestValue NewSDODigestValue OriginalRefDigest`;

const NAMES = new Set([SIGNATURE, KEYS, XADES].flatMap((names) => names.split(/\s+/)));

export const isSignatureWord = (local: string): boolean => NAMES.has(local.replace(/V2$/, ''));
