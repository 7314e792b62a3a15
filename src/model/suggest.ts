const LONGEST_WORD = 40;

const plain = (word: string): string => word.toLowerCase().replace(/[^a-z0-9]/g, "");

/** The known word that was most likely meant, if any is near enough. */
export function nearestWord(typed: string, known: readonly string[]): string | undefined {
  const word = plain(typed.slice(0, LONGEST_WORD));
  let nearest: string | undefined;
  let least = Math.max(1, word.length / 3) + 0.5;
  for (const candidate of known) {
    const other = plain(candidate);
    const isPart = Math.min(word.length, other.length) >= 3 && (other.includes(word) || word.includes(other));
    const edits = editDistance(word, other);
    const cost = isPart ? Math.min(edits, 1 + edits / LONGEST_WORD) : edits;
    if (cost < least && edits < Math.max(word.length, other.length)) [nearest, least] = [candidate, cost];
  }
  return nearest;
}

/** `Did you mean "x"?`, or else all that is known. */
export function suggestion(typed: string, known: readonly string[], plural: string): string {
  const nearest = nearestWord(typed, known);
  return nearest ? `Did you mean "${nearest}"?` : `The ${plural} are ${known.join(", ")}.`;
}

/** Insertions, deletions, changes and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const table = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const changed = table[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      table[i][j] = Math.min(table[i - 1][j] + 1, table[i][j - 1] + 1, swapped ? table[i - 2][j - 2] + 1 : changed);
    }
  }
  return table[a.length][b.length];
}

/** Users' text as it stands in a message: quoted, escaped and short. */
export const quote = (text: string): string => JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
