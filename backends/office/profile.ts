/** LibreOffice's settings for a conversion. A version that does not know one ignores it. */
const SETTINGS: Record<string, Record<string, boolean | number>> = {
  'Common/Security/Scripting': {
    DisableMacrosExecution: true,
    MacroSecurityLevel: 3,
    DisableActiveContent: true,
    BlockUntrustedRefererLinks: true,
  },
  // Never update a link. The two programs number the choices differently.
  'Writer/Content/Update': { Link: 0 },
  'Calc/Content/Update': { Link: 1 },
  // The figures stay those that the author saw.
  'Calc/Formula/Load': { OOXMLRecalcMode: 1 },
  // What stands in a form control is printed, not left open to change.
  'Common/Filter/PDF/Export': { ExportFormFields: false },
};

const items = Object.entries(SETTINGS).flatMap(([path, properties]) =>
  Object.entries(properties).map(
    ([name, value]) =>
      `<item oor:path="/org.openoffice.Office.${path}"><prop oor:name="${name}" oor:op="fuse"><value>${value}</value></prop></item>`,
  ),
);

export const PROFILE = `<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">${items.join('\n')}</oor:items>`;
