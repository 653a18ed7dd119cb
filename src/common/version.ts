/** A test holds it to package.json. */
export const version = "v0.1.0";
