import { isAscii } from 'node:buffer';
import { isContinuation } from '../base/bytes';
import { Decoder } from './encoding/decoder';
import { checkRivals } from './encoding/doubt';
import { encode, Unwritable } from './encoding/encoder';
import { findEncoding } from './encoding/names';
import { type Survey, surveyEncoding, surveyNewline, surveyNonAscii } from './encoding/survey';
import type { Engine, Pass } from './engine/engine';
import { EMPTY } from './engine/grow';
import { CR, LF } from './engine/utf8';
import { type Input, openBytes } from './files/input';
import { MAX_TEXT_GROWTH } from './limits';

const BOM = Buffer.from('\ufeff');

/** The line and column that the output has reached. */
class Place {
  line = 1;
  column = 1;
  private previous = 0;

  advance(text: Buffer): void {
    let { line, column, previous } = this;
    for (let at = 0; at < text.length; previous = text[at++]) {
      const byte = text[at];
      if (byte === CR || (byte === LF && previous !== CR)) line++;
      column = byte === CR || byte === LF ? 1 : isContinuation(byte) ? column : column + 1;
    }
    Object.assign(this, { line, column, previous });
  }
}

/** One input on its way through the rules, from bytes to bytes. */
export class Translation {
  private readonly place = new Place();
  private encoding: string | undefined;
  private wroteNonAscii = false;

  private constructor(
    private readonly engine: Engine,
    private readonly input: Input,
    private readonly name: string,
    private readonly survey: Survey,
    private readonly pass: Pass,
  ) {
    this.encoding = survey.encoding;
  }

  /** Undefined for a binary input. `name` is for error messages. */
  static async start(engine: Engine, input: Input, name: string): Promise<Translation | undefined> {
    const survey = await surveyEncoding(input, engine.options.from);
    if (survey.binary) return undefined;
    await checkRivals(engine, survey, input, EMPTY, name);
    const pass = await startPass(engine, input, survey.encoding);
    return new Translation(engine, input, name, survey, pass);
  }

  get replacements(): number {
    return this.pass.replacements;
  }

  get from(): string {
    return this.encoding ?? 'utf-8';
  }

  get to(): string {
    const { to } = this.engine.options;
    return to ? findEncoding(to)!.name : this.from;
  }

  /** The output. Each piece is overwritten by the next. */
  async *pieces(onRead?: (chunk: Buffer) => void): AsyncGenerator<Buffer> {
    const stated = this.engine.options.to;
    let { from, to } = this;
    let skip = this.survey.bomBytes;
    if (stated ? findEncoding(stated)!.bom : skip > 0) yield encode(BOM, 'utf-8', to);

    let decoder = new Decoder(from, to);
    for (let last = false; !last;) {
      const chunk = await this.input.next();
      last = chunk.length === 0;
      onRead?.(chunk);
      if (this.encoding === undefined && !isAscii(chunk)) {
        await this.settleEncoding(chunk);
        ({ from, to } = this);
        decoder = new Decoder(from, to);
      }
      const text = decoder.push(chunk.subarray(skip), last);
      skip = Math.max(0, skip - chunk.length);
      for (const piece of this.pass.push(text, last))
        if (piece.length > 0) yield this.encodePiece(piece, from, to);
    }
  }

  private async settleEncoding(chunk: Buffer): Promise<void> {
    const guess = await surveyNonAscii(this.input, chunk);
    await checkRivals(this.engine, guess, this.input, chunk, this.name);
    this.encoding = guess.encoding;
    if (this.encoding === 'utf-8' || !this.wroteNonAscii || this.engine.options.to) return;
    throw new Error(
      `${this.name} turned out to be ${this.from} after UTF-8 had been written. Add "$from ${this.from}" to the rules.`,
    );
  }

  private encodePiece(piece: Buffer, from: string, to: string): Buffer {
    const { place } = this;
    try {
      const bytes = encode(piece, from, to);
      if (this.encoding === undefined) this.wroteNonAscii ||= !isAscii(piece);
      // From UTF-8 to UTF-8 nothing can fail, so that path need not count lines.
      if (this.encoding !== 'utf-8' || to !== 'utf-8') place.advance(piece);
      return bytes;
    } catch (error) {
      if (!(error instanceof Unwritable)) throw error;
      place.advance(piece.subarray(0, error.offset));
      const message = `${this.name}:${place.line}:${place.column}: ${error.message}`;
      throw new Error(message, { cause: error });
    }
  }
}

async function startPass(engine: Engine, input: Input, encoding = 'utf-8'): Promise<Pass> {
  return engine.start(engine.writesNewlines ? await surveyNewline(input, encoding) : '\n');
}

export interface TranslatedText {
  text: string;
  replacements: number;
}

/** For text that is no file, such as a selection or a clip: `$from` and `$to` do not apply. */
export async function translateText(engine: Engine, text: string): Promise<TranslatedText> {
  const bytes = Buffer.from(text);
  const pass = await startPass(engine, openBytes(bytes));
  let result = '';
  for (const piece of pass.push(bytes, true)) {
    result += piece.toString();
    if (result.length > text.length + MAX_TEXT_GROWTH)
      throw new Error('The result is too large for an editor. Translate the saved file instead.');
  }
  return { text: result, replacements: pass.replacements };
}
