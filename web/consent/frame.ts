// The one script in the sandboxed frame. It changes nothing, and tells our page what the fields hold when asked.
// It is copied into each stored document, so the page must go on understanding the copies that exist.
import type { Value } from '../../domain/consent/fields.js';

type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

function valueOf(group: Control[]): Value {
  const [first] = group;
  if (first instanceof HTMLSelectElement && first.multiple) {
    return [...first.selectedOptions].map(({ value }) => value).filter(Boolean);
  }
  const ticked = group.filter((control) => control.matches(':checked')).map(({ value }) => value);
  if (first?.type === 'radio') return ticked[0] ?? null;
  if (first?.type === 'checkbox') return first.matches('[data-lone]') ? ticked.length > 0 : ticked;
  return first?.value ?? null;
}

/** Null when the browser finds fault with a field, which it then points out. */
function readValues(): Record<string, Value> | null {
  const controls = [...document.querySelectorAll<Control>('[data-field]')];
  const faulty = controls.find((control) => !control.checkValidity());
  faulty?.scrollIntoView({ block: 'center' });
  if (faulty?.reportValidity() === false) return null;
  const groups = new Map<string, Control[]>();
  for (const control of controls) groups.set(control.name, [...(groups.get(control.name) ?? []), control]);
  return Object.fromEntries([...groups].map(([name, group]) => [name, valueOf(group)]));
}

addEventListener('message', ({ source, data }) => {
  if (source !== parent) return;
  if (data === 'hello') parent.postMessage({ type: 'ready' }, '*');
  if (data === 'values') parent.postMessage({ type: 'values', values: readValues() }, '*');
});
