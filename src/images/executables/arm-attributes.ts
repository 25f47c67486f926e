const PROFILE = 7;
const TEXT_TAGS = [4, 5, 67];
/** The attributes of the whole file follow a version, a size, "aeabi", a tag and another size. */
const FIRST_ATTRIBUTE = 16;

/** Whether an ELF file's `.ARM.attributes` name the M profile, which has instructions of its own. */
export function isMicrocontroller(attributes: Buffer): boolean {
  if (attributes.toString('latin1', 5, 12) !== 'aeabi\0\x01') return false;
  // Only names and the architecture's number come before the profile.
  for (let at = FIRST_ATTRIBUTE; at >= FIRST_ATTRIBUTE && at < attributes.length;) {
    if (attributes[at] === PROFILE) return attributes[at + 1] === 'M'.charCodeAt(0);
    at = TEXT_TAGS.includes(attributes[at]) ? attributes.indexOf(0, at) + 1 : at + 2;
  }
  return false;
}
