// Extended attributes hold a file's tags, origin and access list. Node has no calls for them.
import { type FileHandle, open } from 'node:fs/promises';
import { loadKoffi } from '../../base/native';
import { isLinux, isMac } from '../../base/system';

/** Returns the name of an attribute that could not be copied. */
type Copier = (from: number, to: number) => string | undefined;

/** Linux's limit for a value, and for the list of names. */
const MAX_ATTRIBUTE_BYTES = 64 * 1024;
/** These vouch for the old content. */
const SIGNATURES = ['security.ima', 'security.evm', 'security.capability'];
/** COPYFILE_ACL and COPYFILE_XATTR, from copyfile(3). */
const MAC_PARTS = 0b101;

async function loadCopier(): Promise<Copier> {
  const libc = (await loadKoffi()).load(isMac ? '/usr/lib/libSystem.B.dylib' : null);
  if (isMac) {
    const copy = libc.func('int fcopyfile(int, int, void *, uint32_t)');
    return (from, to) => {
      // It also fails for a disk that has no attributes, which loses nothing.
      copy(from, to, null, MAC_PARTS);
      return undefined;
    };
  }
  const list = libc.func('intptr_t flistxattr(int, void *, size_t)');
  const get = libc.func('intptr_t fgetxattr(int, const char *, void *, size_t)');
  const set = libc.func('int fsetxattr(int, const char *, const void *, size_t, int)');
  const buffer = Buffer.alloc(MAX_ATTRIBUTE_BYTES);
  return (from, to) => {
    const listed = Math.max(0, Number(list(from, buffer, buffer.length)));
    const names = buffer.toString('utf8', 0, listed).split('\0');
    // The access list goes last, since it may take away the right to set the others.
    names.sort((a, b) => Number(a.startsWith('system.')) - Number(b.startsWith('system.')));
    for (const name of names) {
      if (name === '' || SIGNATURES.includes(name)) continue;
      const size = Number(get(from, name, buffer, buffer.length));
      const copied = size >= 0 && set(to, name, buffer, size, 0) === 0;
      // The system labels a new file itself, and may let nobody else.
      if (!copied && !name.startsWith('security.')) return name;
    }
    return undefined;
  };
}

let copier: Promise<Copier | undefined> | undefined;

/** Gives `file` the attributes of the regular file at `path`, which it is to replace. */
export async function keepAttributes(path: string, file: FileHandle): Promise<void> {
  if (!isLinux && !isMac) return;
  const copy = await (copier ??= loadCopier().catch(() => undefined));
  if (!copy) return;
  const old = await open(path);
  try {
    const lost = copy(old.fd, file.fd);
    if (lost) throw new Error(`${path} would lose its attribute ${lost}, and is left as it is.`);
  } finally {
    await old.close();
  }
}
