/** What the editor loads, in one piece, when Sentry is first used. */
export { findIssue, listEvents, listIssues, resolveIssue } from './issues';
export { loadIssue } from './load-issue';
export { listConnections } from './organizations';
