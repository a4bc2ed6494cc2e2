import fs from 'node:fs';

/**
 * Opens a list file with a first line that sets a variable and a last line that shows a value computed from it, so
 * that a right hover needs the latest edit and the whole file. Waits for the first such hover.
 */
export async function openProbe(client, file) {
  let stamp = 1000;
  const hover = () => client.expectValue(file, 'PROBE_ECHO', `EDIT${stamp}`);
  const editAndHover = async () => {
    await client.replace(file, `edit${stamp}`, `edit${++stamp}`);
    await hover();
  };
  const last = 'string(TOUPPER "${PROBE_INPUT}" PROBE_ECHO)\nmessage(STATUS "${PROBE_ECHO}")';
  await client.open(file, surround(file, `set(PROBE_INPUT edit${stamp})`, last));
  await hover();
  return { client, file, hover, editAndHover };
}

export function surround(file, first, last) {
  return `${first}\n${fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, '')}\n${last}\n`;
}
