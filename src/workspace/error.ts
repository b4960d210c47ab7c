/** Input that is refused. The message is a plain sentence that names the cause. */
export class WorkspaceError extends Error {
  override name = 'WorkspaceError';
}
