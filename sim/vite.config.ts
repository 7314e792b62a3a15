import { defineConfig } from "vite";

export default defineConfig({
  base: "./",
  logLevel: "warn",
  resolve: { alias: { stream: "/files/no-stream.ts" } },
  build: {
    outDir: "../dist/sim",
    emptyOutDir: true,
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    license: { fileName: "licenses.md" },
  },
});
