/** The bounds that keep memory flat, whatever the size of a log. Reaching one is always reported. */

const MEGA = 2 ** 20;

/** In characters: a line, a record of an export, or a run of traces that is read as one. */
export const LONGEST_TEXT = 12 * MEGA;

/** Of one trace. Java prints at most 1,024 frames, and Python recurses 1,000 deep. */
export const MOST_FRAMES = 10_000;
export const MOST_EXCEPTIONS = 1000;

export const MOST_GROUPS = 1000;

/** In characters, of all the traces that stand for groups. */
export const MOST_KEPT_TEXT = 24 * MEGA;

/** Distinct users are counted up to this number, over all groups. */
export const MOST_USERS = 200_000;

export const MOST_FOLLOWED_REQUESTS = 100;

export const LONGEST_TIMELINE = 100;
