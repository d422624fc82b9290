import { Command } from "commander";
import { convergenceCommand } from "./convergence.ts";
import { basisCommand, fitCommand } from "./fit.ts";
import { micromagneticsCommand } from "./micromagnetics.ts";
import { monteCarloCommand } from "./monte-carlo.ts";
import { pairsCommand, tensorCommand } from "./pairs.ts";
import { predictCommand } from "./predict.ts";
import { spinToolCommands } from "./tools.ts";

const HELP = `
Examples:
  bravais spin embset runs/*/OSZICAR -o EMBSET
  bravais spin fit input.toml EMBSET -o model.xml
  bravais spin pairs model.xml --plot exchange.png
  bravais spin monte-carlo model.xml --plot curie.png

"bravais spin COMMAND --help" lists a command's options.`;

export function spinCommand(): Command {
  const spin = new Command("spin")
    .description("spin models from constrained-moment runs: training data, fits, exchange")
    .addHelpText("after", HELP)
    // Wherever --json stands, it is this command that parses it.
    .hook("preAction", (self, subcommand) => {
      if (self.getOptionValue("json")) subcommand.setOptionValue("json", true);
    });
  const subcommands = [
    ...spinToolCommands(),
    basisCommand(),
    fitCommand(),
    predictCommand(),
    convergenceCommand(),
    pairsCommand(),
    tensorCommand(),
    micromagneticsCommand(),
    monteCarloCommand(),
  ];
  for (const subcommand of subcommands) {
    spin.addCommand(subcommand.configureHelp({ showGlobalOptions: true }));
  }
  return spin;
}
