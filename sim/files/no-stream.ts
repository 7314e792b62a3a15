// The XML parser asks for Node's streams, and does without them where there are none.
export const Stream = undefined;
