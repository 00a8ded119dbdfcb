import * as vscode from 'vscode';

/** A view's menu passes its row, and the selection if that holds the row. A key passes nothing. */
export type MenuRows<Row> = [row?: Row, rows?: Row[]];

/**
 * While VS Code draws a view anew it has forgotten the rows, and passes gaps in their place. The
 * selection is no stand-in for those, since a right-click does not select.
 */
export function requireRows<Row>(given: MenuRows<Row>): MenuRows<Row> {
  const [row, rows] = given;
  if (given.length > 0 && ![row, ...(rows ?? [])].every(Boolean))
    throw new Error(
      vscode.l10n.t('The list changed just then, so nothing was done. Choose again.'),
    );
  return given;
}
