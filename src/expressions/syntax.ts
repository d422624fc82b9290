// mathjs parses a formula, and only its arithmetic is let through. No text is ever run as code.

import { create, parseDependencies } from "mathjs/number";
import type * as math from "mathjs/number";
import { BravaisError, checkArgument } from "../core/errors.ts";
import { suggest } from "../core/suggest.ts";
import { FUNCTIONS, OPERATORS, type Operation } from "./operations.ts";

/** A name such as `rho`, or with a part such as `rho.m`. */
export interface Variable {
  readonly name: string;
  readonly part?: string | undefined;
}

export interface Call {
  /** For an operator, its name in mathjs. */
  readonly callee: string;
  readonly operation: Operation;
  readonly operands: readonly Expression[];
}

export type Expression = number | Variable | Call;

/** It also bounds the depth of the tree, and so of every recursion over it. */
const MAX_LENGTH = 1000;

let parser: Pick<math.MathJsInstance, "parse"> | undefined;

export function formulaError(formula: string, problem: string): BravaisError {
  return new BravaisError("invalid-argument", `in ${JSON.stringify(formula)}, ${problem}`);
}

/**
 * @param constants - Names to replace by numbers. Whatever then has no variable is worked out.
 */
export function parseFormula(formula: string, constants: ReadonlyMap<string, number>): Expression {
  checkArgument(
    typeof formula === "string" && formula.trim() !== "" && formula.length <= MAX_LENGTH,
    `a formula is a text of 1 to ${MAX_LENGTH} characters`,
  );
  const fail = (problem: string): never => {
    throw formulaError(formula, problem);
  };

  function call(callee: string, operation: Operation, operands: readonly Expression[]): Expression {
    if (operands.length !== operation.operands) {
      fail(`${callee} takes ${operation.operands === 1 ? "one value" : "two values"}`);
    }
    return operands.every((operand) => typeof operand === "number")
      ? operation.apply(operands[0], operands[1], operands[2])
      : { callee, operation, operands };
  }

  const operator = (name: string, operands: readonly Expression[], symbol = name) =>
    call(name, OPERATORS.get(name) ?? fail(`there is no operator ${symbol}`), operands);

  function convert(node: math.MathNode): Expression {
    switch (node.type) {
      case "ConstantNode": {
        const { value } = node as math.ConstantNode;
        if (typeof value === "number") return value;
        break;
      }
      case "SymbolNode": {
        const { name } = node as math.SymbolNode;
        return constants.get(name) ?? { name };
      }
      case "AccessorNode": {
        const { object, index, name } = node as math.AccessorNode;
        if (object.type !== "SymbolNode" || !index.dotNotation) break;
        return { name: (object as math.SymbolNode).name, part: name };
      }
      case "ParenthesisNode":
        return convert((node as math.ParenthesisNode).content);
      case "OperatorNode": {
        const { fn, op, args } = node as math.OperatorNode;
        return operator(fn, args.map(convert), op);
      }
      case "RelationalNode": {
        const { conditionals, params } = node as math.RelationalNode;
        return conditionals
          .map((name, n) => operator(name, params.slice(n, n + 2).map(convert)))
          .reduce((all, next) => operator("and", [all, next]));
      }
      case "ConditionalNode": {
        const { condition, trueExpr, falseExpr } = node as math.ConditionalNode;
        return operator("choose", [condition, trueExpr, falseExpr].map(convert));
      }
      case "FunctionNode": {
        const { fn, args } = node as math.FunctionNode;
        const name = fn.toString();
        const known = [...FUNCTIONS.keys()];
        const operation =
          FUNCTIONS.get(name) ?? fail(`"${name}" is no function. ${suggest(name, known)}`);
        return call(name, operation, args.map(convert));
      }
    }
    return fail(`${node.toString()} is not arithmetic`);
  }

  let tree: math.MathNode;
  try {
    // Python's power and the minus of a typeset page are what people paste.
    const text = formula.replaceAll("**", "^ ").replaceAll("−", "-").replace(/\s/g, " ");
    tree = (parser ??= create({ parseDependencies })).parse(text);
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    return fail(`the syntax is wrong: ${reason}`);
  }
  return convert(tree);
}

export function variablesOf(expression: Expression): Variable[] {
  if (typeof expression === "number") return [];
  return "name" in expression ? [expression] : expression.operands.flatMap(variablesOf);
}
