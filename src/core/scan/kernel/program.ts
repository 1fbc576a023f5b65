/** The functions that a program calls back. */
export type Host = Record<string, (...values: number[]) => unknown>;

/** WebAssembly that works in a kernel's memory.  */
export class Program<Functions> {
  private compiled: WebAssembly.Module | undefined;

  constructor(private readonly base64: string) {}

  /** Gives an instance with variables of its own.  */
  start(memory: WebAssembly.Memory, host: Host): Functions {
    this.compiled ??= compile(this.base64);
    const { exports } = new WebAssembly.Instance(this.compiled, { env: { memory }, host });
    return exports as Functions;
  }
}

function compile(base64: string): WebAssembly.Module {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return new WebAssembly.Module(bytes);
}
