/** Turns a failure at start into a sentence that names the setting behind it. */
export function blame(setting: string): (error: unknown) => never {
  return (error) => {
    const { message, code } = error as NodeJS.ErrnoException;
    throw new Error(`${setting} cannot be used: ${message.replace(/\.$/, '') || code}.`, { cause: error });
  };
}
