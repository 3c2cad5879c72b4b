// Trusted lists (ETSI TS 119 612) of a fictional country.
const ETSI = 'http://uri.etsi.org/TrstSvc';

export const status = (type: string, name: string, year: number, extensions: string[] = []) => `
  <ServiceTypeIdentifier>${ETSI}/Svctype/${type}</ServiceTypeIdentifier>
  <ServiceName><Name xml:lang="en">Example Service</Name></ServiceName>
  <ServiceStatus>${ETSI}/TrustedList/Svcstatus/${name}</ServiceStatus>
  <StatusStartingTime>${year}-01-01T00:00:00Z</StatusStartingTime>
  <ServiceInformationExtensions>${extensions.map((inner) => `<Extension>${inner}</Extension>`).join('')}</ServiceInformationExtensions>`;

/** The first status is the current one. */
export const service = (certificate: Uint8Array, ...[current, ...history]: string[]) => `<TSPService>
  <ServiceInformation>${current}
    <ServiceDigitalIdentity><DigitalId><X509Certificate>${Buffer.from(certificate).toString('base64')}</X509Certificate></DigitalId></ServiceDigitalIdentity>
  </ServiceInformation>
  <ServiceHistory>${history.map((past) => `<ServiceHistoryInstance>${past}</ServiceHistoryInstance>`).join('')}</ServiceHistory>
</TSPService>`;

export const trustedList = (services: string[]) =>
  Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>
<TrustServiceStatusList xmlns="http://uri.etsi.org/02231/v2#">
  <SchemeInformation>
    <TSLType>${ETSI}/TrustedList/TSLType/EUgeneric</TSLType>
    <SchemeTerritory>ZZ</SchemeTerritory>
    <ListIssueDateTime>2021-01-01T00:00:00Z</ListIssueDateTime>
    <NextUpdate><dateTime>2999-01-01T00:00:00Z</dateTime></NextUpdate>
  </SchemeInformation>
  <TrustServiceProviderList><TrustServiceProvider><TSPServices>${services.join('')}</TSPServices></TrustServiceProvider></TrustServiceProviderList>
</TrustServiceStatusList>`);
