// Names and ids come from files, and must not steer the terminal that shows them.

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** Writes each control character as JSON would, such as \u001b, but for tabs and line feeds. */
export const escapeControls = (text: string): string => text.replace(/[^\P{Cc}\t\n]/gu, escaped);

/** The same for text that must stay in its line and column. */
export const escapeAllControls = (text: string): string => text.replace(/\p{Cc}/gu, escaped);

/** `JSON.stringify` leaves the controls from DEL up as they are, and a terminal obeys some of them. */
export const toJson = (value: unknown): string => JSON.stringify(value).replace(/[\x7f-\x9f]/g, escaped);
