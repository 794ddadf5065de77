import type { Command } from 'commander';
import { exportPage, servePage } from '../../internal.js';
import { number, type OutputFlags } from '../options.js';
import { print, printJson } from '../terminal.js';

export function addExploreCommand(program: Command): void {
  program
    .command('explore')
    .description("serve the page that draws maps on the browser's GPU")
    .option('--port <n>', 'on 127.0.0.1; 0 takes any free one (default: 8413, if it is free)', number)
    .option('--out <dir>', 'write the page as static files for a web host, and serve nothing')
    .option('--force', 'replace an earlier page in --out')
    .option('--json', 'print the address or the paths as JSON')
    .action(async ({ port, out, force, json }: OutputFlags & { port?: number }) => {
      if (out !== undefined) {
        const files = exportPage(out, force);
        return json
          ? printJson({ files })
          : print([`Wrote ${files.length} files to ${out}. Browsers offer WebGPU only over HTTPS and on localhost.\n`]);
      }
      const server = await servePage(port);
      for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void server.close());
      return json ? printJson({ url: server.url }) : print([`Open ${server.url} in a browser. Ctrl-C stops the server.\n`]);
    });
}
