export interface Party {
  role: string;
  company: string;
  address: string;
  name: string;
  email: string;
  jobTitle: string;
}

export const SUPPLIER: Party = {
  role: 'Supplier',
  company: 'Example Coffee Roasters Ltd',
  address: '1 Sample Street, Exampleton',
  name: 'Alex Example',
  email: 'alex@roasters.example.com',
  jobTitle: 'Managing director',
};

export const BUYER: Party = {
  role: 'Buyer',
  company: 'Specimen Hotels Ltd',
  address: '2 Placeholder Square, Testbury',
  name: 'Sam Specimen',
  email: 'sam@hotels.example.com',
  jobTitle: 'Head of purchasing',
};

export const BANK: Party = {
  role: 'Guarantor',
  company: 'Imaginary Bank plc',
  address: '3 Mock Lane, Exampleton',
  name: 'Pat Placeholder',
  email: 'pat@bank.example.com',
  jobTitle: 'Head of trade finance',
};
