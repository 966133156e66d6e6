/**
 * The client runs in the extension host, not the worker, so that the editor's proxy and certificates
 * apply. Someone who only pastes traces never loads it.
 */
export function loadClient() {
  return import('../../services/sentry/client');
}
