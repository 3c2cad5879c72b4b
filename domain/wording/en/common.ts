export const common = {
  time: '{time} ({zone})',

  page: {
    product: 'Countersign',
    apiDocs: 'Countersign API',
    securedBy: 'Electronic signing by Countersign',
    download: 'Download',
    downloadFile: 'Download {name}',
    pages: { one: '{count} page', other: '{count} pages' },
    done: { one: '{done} of {count} person has finished', other: '{done} of {count} people have finished' },
  },
} as const;
