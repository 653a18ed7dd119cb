/** Where the mock listens, and so where a reference page that is opened as a file looks for it. */
export const defaultMockPort = 4010;
