// The dashboard's files. They are read once, at the start, so no request ever names a file on the disk.
import { readdir, readFile, realpath } from "node:fs/promises";
import { extname, join, relative, sep } from "node:path";

export interface Page {
  readonly type: string;
  readonly body: Buffer;
}

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".json": "application/json",
  ".yaml": "application/yaml",
  ".svg": "image/svg+xml",
  ".png": "image/png",
};

/** The files under `folder` by their URLs' paths: none if it has not been built. Links are left out. */
export async function readPages(folder: string): Promise<Map<string, Page>> {
  const pages = new Map<string, Page>();
  const entries = await readdir(folder, { recursive: true, withFileTypes: true }).catch(() => []);
  if (entries.length === 0) return pages;
  const realFolder = await realpath(folder);
  for (const entry of entries.filter((entry) => entry.isFile())) {
    const file = join(entry.parentPath, entry.name);
    // Newer versions of Node list what lies behind a linked folder too.
    if (relative(realFolder, await realpath(file)) !== relative(folder, file)) continue;
    const page = { type: TYPES[extname(file)] ?? "application/octet-stream", body: await readFile(file) };
    const path = encodeURI(`/${relative(folder, file).replaceAll(sep, "/")}`);
    pages.set(path, page);
    if (path === "/index.html") pages.set("/", page);
  }
  return pages;
}
