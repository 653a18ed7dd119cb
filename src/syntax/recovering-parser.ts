import { EmbeddedActionsParser, EOF, isRecognitionException, type IToken, type TokenType } from "chevrotain";
import type { Reporter } from "../diagnostics/reporter.js";
import { limits } from "../common/limits.js";
import type { SourceFile, Span } from "../common/source-file.js";
import type { Item } from "./ast.js";
import { expectations, reportFault } from "./faults.js";
import { spanOf, type Token } from "./lexer.js";
import { afterItem, isAnnotatedField, startsDefinition } from "./recovery.js";
import * as t from "./tokens.js";

/** Abandons an item. Without `expected`, its fault has been reported. */
export class Abandon extends Error {
  constructor(readonly expected?: string) {
    super();
  }
}

/**
 * Line ends, spans and recovery, beneath the grammar. Chevrotain's own recovery inserts and deletes single tokens, and
 * then trips over its guesses; dropping the item that failed gives one diagnostic for each fault.
 */
export abstract class RecoveringParser extends EmbeddedActionsParser {
  protected file!: SourceFile;
  protected reporter!: Reporter;
  protected tokens: Token[] = [];
  /** Counts the faults in the file, so that a definition can tell whether it has one. */
  protected faults = 0;
  /** Chevrotain's index of the last token consumed. */
  declare private currIdx: number;

  constructor() {
    super(t.vocabulary, { errorMessageProvider: expectations, maxLookahead: 1, skipValidations: true });
  }

  protected begin(file: SourceFile, tokens: Token[], reporter: Reporter): void {
    // Chevrotain appends its own end tokens to what it is given.
    this.input = [...tokens];
    [this.file, this.tokens, this.reporter, this.faults] = [file, tokens, reporter, 0];
  }

  protected get index(): number {
    return this.currIdx + 1;
  }

  protected get exhausted(): boolean {
    return this.at(EOF) || this.faults > limits.syntaxErrorsPerFile;
  }

  protected at(type: TokenType): boolean {
    return this.LA(1).tokenType === type;
  }

  protected onSameLine(ahead = 1): boolean {
    return (this.LA(ahead) as Token).startsLine === false;
  }

  protected spanFrom(first: IToken): Span {
    return spanOf(this.file, first, this.LA(0));
  }

  /** The span and documentation of the item that began at the index `start` and has just ended. */
  protected itemFrom(start: number): Item {
    const first = this.tokens[start]!;
    const next = this.LA(1) as Token;
    let comments = first.leading ?? [];
    const add = ({ trailing }: Token): void => void (trailing && (comments = comments.concat(trailing)));
    for (let at = start; at < this.index - 1 && (at === start || !this.tokens[at]!.startsLine); at++) {
      add(this.tokens[at]!);
      if (this.tokens[at]!.tokenType === t.LeftBrace) break;
    }
    add(this.LA(0) as Token);
    if (next.tokenType === t.Semicolon || next.tokenType === t.Comma) add(next);
    return { span: this.spanFrom(first), comments };
  }

  protected skipSeparators(commas: boolean): void {
    while (this.at(t.Semicolon) || (commas && this.at(t.Comma))) this.currIdx++;
  }

  protected endItem(closer: TokenType, commas: boolean): void {
    if (!this.onSameLine() || this.at(closer) || this.at(t.Semicolon) || (commas && this.at(t.Comma))) return;
    throw new Abandon(closer === t.RightParen ? "`,` or `)`" : "the end of the line");
  }

  /** Runs `parse`. On a fault, reports it and goes on at the index that `resume` picks. */
  protected attempt<T>(parse: () => T, resume: (start: number, fault: number) => number): T | undefined {
    const start = this.index;
    try {
      return parse();
    } catch (thrown) {
      if (!(thrown instanceof Abandon) && !isRecognitionException(thrown as Error)) throw thrown;
      const expected = thrown instanceof Abandon ? thrown.expected : (thrown as Error).message;
      if (++this.faults > limits.syntaxErrorsPerFile) {
        const span = spanOf(this.file, this.tokens[start]!);
        this.reporter.report(
          "limit-exceeded",
          span,
          "this file has too many syntax errors",
          limits.syntaxErrorsPerFile,
        );
      } else if (expected) reportFault(this.file, this.tokens, { expected, start, at: this.index }, this.reporter);
      this.currIdx = resume(start, this.index) - 1;
      return undefined;
    }
  }

  /** `{ item... }`. An item with a fault is left out. */
  protected block<T>(item: () => T, { commas = false } = {}): T[] {
    const open = this.CONSUME9(t.LeftBrace);
    const items: T[] = [];
    const wholeItem = (): void => {
      const parsed = item();
      this.endItem(t.RightBrace, commas);
      items.push(parsed);
    };
    if (this.RECORDING_PHASE) this.MANY9(item);
    else {
      const faultsBefore = this.faults;
      for (this.skipSeparators(commas); !this.at(t.RightBrace); this.skipSeparators(commas)) {
        if (
          this.exhausted ||
          (startsDefinition(this.tokens, this.index) && !isAnnotatedField(this.tokens, this.index))
        ) {
          // An earlier fault, such as an unclosed string, may have swallowed the brace.
          if (this.faults++ === faultsBefore) this.reporter.report("unclosed", spanOf(this.file, open), "block", "}");
          return items;
        }
        this.attempt(wholeItem, (start, fault) => afterItem(this.tokens, start, fault));
      }
    }
    this.CONSUME9(t.RightBrace);
    return items;
  }
}
