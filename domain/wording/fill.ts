/** The names between braces in a phrase, so that the compiler asks for each. */
type Placeholders<Phrase> = Phrase extends `${string}{${infer Name}}${infer Rest}` ? Name | Placeholders<Rest> : never;
type Values<Name extends string> = Record<Name, string | number>;
export type Plural = Partial<Record<Intl.LDMLPluralRule, string>> & { other: string };

const PLACEHOLDER = /\{(\w+)\}/g;

export const placeholdersIn = (phrase: string): string[] =>
  [...phrase.matchAll(PLACEHOLDER)].map(([, name = '']) => name);

// One pass, so that braces in a user's text are never taken for a placeholder.
const substitute = (phrase: string, values: Values<string>) =>
  phrase.replace(PLACEHOLDER, (placeholder, name: string) => String(values[name] ?? placeholder));

export function fill<Phrase extends string>(phrase: Phrase, values: Values<Placeholders<Phrase>>): string {
  return substitute(phrase, values);
}

/** Fills the form that the locale uses for `count`. */
export function fillPlural<Forms extends Plural>(
  locale: string,
  forms: Forms,
  values: { count: number } & Values<Placeholders<Forms['other']>>,
): string {
  const phrase = forms[new Intl.PluralRules(locale).select(values.count)] ?? forms.other;
  return substitute(phrase, { ...values, count: values.count.toLocaleString(locale) });
}
