import { spawn } from "node:child_process";
import { Command, Option } from "commander";
import { numberOption, refuse, type JsonOption } from "../options.ts";
import { STANDARD_OUTPUT, writeOutput } from "../output.ts";
import { printJson, printLines } from "../terminal.ts";

interface ViewOptions extends JsonOption {
  readonly port?: number;
  readonly open: boolean;
  readonly output?: string;
}

const HELP = `
The page is served to this computer alone, until Ctrl+C. It reads the files itself, and uploads nothing.
A file is shown by itself. A folder is shown with all calculations below it.

Examples:
  bravais view .
  bravais view LOCPOT OUTCAR
  bravais view runs --port 8642 --no-open    on a cluster, behind ssh -L 8642:127.0.0.1:8642
  bravais view -o viewer.html                one file that opens from disk`;

export function viewCommand(): Command {
  return new Command("view")
    .description("look at calculations in the browser, and trace a k-path")
    .argument("[inputs...]", "files or folders; with none, the page waits for a drop")
    .addOption(numberOption("--port <number>", "any free one by default"))
    .option("--no-open", "only print the address")
    .addOption(
      new Option("-o, --output <file>", "write the empty viewer as one HTML file").conflicts([
        "port",
        "open",
      ]),
    )
    .addHelpText("after", HELP)
    .action(view);
}

async function view(
  inputs: string[],
  { port = 0, open, output, json }: ViewOptions,
): Promise<void> {
  if (!(Number.isInteger(port) && port >= 0 && port < 65536)) refuse(`there is no port ${port}`);
  const { viewerPage } = await import("../view/page.ts");
  if (output !== undefined) {
    if (inputs.length > 0) refuse("--output writes the viewer without data; drop the files on it");
    writeOutput(output, viewerPage([]));
    if (output === STANDARD_OUTPUT) return;
    if (json) printJson({ output });
    else printLines([`Wrote ${output}`]);
    return;
  }
  const [{ filesToShow }, { serve }] = await Promise.all([
    import("../view/files.ts"),
    import("../view/server.ts"),
  ]);
  const files = filesToShow(inputs);
  const { url } = await serve(files, viewerPage, port);
  if (json) printJson({ url, files: files.map(({ path }) => path) });
  else printLines([`The viewer is at ${url}`, "Stop it with Ctrl+C."]);
  if (open && process.stdout.isTTY) openBrowser(url);
}

/** Where it cannot be done, the printed address will do. */
function openBrowser(url: string): void {
  const { platform, env } = process;
  const opener = platform === "darwin" ? "open" : platform === "win32" ? "explorer" : "xdg-open";
  if (opener === "xdg-open" && !env.DISPLAY && !env.WAYLAND_DISPLAY) return;
  spawn(opener, [url], { stdio: "ignore", detached: true })
    .on("error", () => undefined)
    .unref();
}
