const PARTS = {
  Sidebar: '.part.sidebar',
  Tabs: '.tab',
  'Unsaved tabs': '.tab.dirty',
  Editor: '.editor-group-container.active .view-line',
  'Quick input': '.quick-input-widget:visible',
  Notifications: '.notifications-toasts .notification-list-item',
};

/** What is on screen, for a log that is read where the screenshots cannot be. */
export async function screenText({ page, diagram }) {
  const parts = Object.entries(PARTS).map(([name, selector]) => [name, page.locator(selector)]);
  const lines = [];
  for (const [name, part] of [...parts, ['Diagram', diagram.locator('body')]]) {
    const texts = await part.allInnerTexts().catch(() => []);
    lines.push(`      ${name}: ${texts.join('\n').replace(/\s*\n\s*/g, ' | ')}`);
  }
  return lines.join('\n');
}
