import { InvalidArgumentError, Option } from "commander";
import { resolveOptions } from "../generate.js";

export function packageName(goPackage: string): string {
  try {
    return resolveOptions({ goPackage }).goPackage;
  } catch {
    throw new InvalidArgumentError("A Go package's name is a plain identifier, such as myservice.");
  }
}

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It takes a whole number from ${min} to ${max}.`);
  };
}

export function dialectOption(): Option {
  return new Option("--dialect <1|2>", "how to read the IDL, whatever the project says").argParser(wholeNumber(1, 2));
}
