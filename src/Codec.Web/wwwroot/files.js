// Publishing lists here the files that the decoder fetches, so that a bundler finds and copies them.
export const files = {};
