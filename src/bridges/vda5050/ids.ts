import { randomBytes, randomInt } from "node:crypto";

/** What a vehicle's factsheet allows of an id. */
export interface IdRules {
  readonly longest: number;
  readonly numeric: boolean;
}

/** Each begins an order's id, so that one left by an earlier run can be told from another master control's. */
const MARK = { text: "fairway-", digits: "5050" };
const TEXT_LENGTH = 16;

/** As a number, it fits 32 bits. */
const ORDER_DIGITS = 9;

/** The first actions go out before the factsheet is known, so theirs are of a kind that nearly any vehicle takes. */
const ACTION_DIGITS = 8;

/** The `count`th of the numbers that have so many digits, round and round. */
const numbered = (count: number, digits: number): string => {
  const least = 10 ** (digits - 1);
  return String(least + (count % (9 * least)));
};

/** Makes one vehicle's ids. They start anywhere, so that a restart does not repeat what the vehicle remembers. */
export class Ids {
  rules: IdRules = { longest: Infinity, numeric: false };
  #orders = randomInt(1e9);
  #actions = randomInt(1e9);

  action(): string {
    return numbered(this.#actions++, Math.min(ACTION_DIGITS, this.rules.longest));
  }

  order(): string {
    const { mark, length } = this.#digitsForm;
    if (!this.#needsDigits) return MARK.text + randomBytes((TEXT_LENGTH - MARK.text.length) / 2).toString("hex");
    return mark + numbered(this.#orders++, length - mark.length);
  }

  isOwnOrder(id: string): boolean {
    const { mark, length } = this.#digitsForm;
    return id.startsWith(MARK.text) || (this.#needsDigits && id.length === length && id.startsWith(mark));
  }

  get #needsDigits(): boolean {
    return this.rules.numeric || this.rules.longest < TEXT_LENGTH;
  }

  get #digitsForm(): { mark: string; length: number } {
    const length = Math.min(ORDER_DIGITS, this.rules.longest);
    return { mark: MARK.digits.slice(0, Math.floor(length / 2)), length };
  }
}
