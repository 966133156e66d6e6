import assert from 'node:assert/strict';
import { eventually } from '../support/eventually';
import { exampleProject } from '../support/example';
import { useWorkbench } from './support/workbench';

describe('a first run, in an editor with a chat', () => {
  const workbench = useWorkbench({ settings: { 'chat.disableAIFeatures': false } });

  before(() => workbench.open({ folder: exampleProject() }));

  it('has a walkthrough that starts the example', async () => {
    await workbench.run('Welcome: Open Walkthrough...');
    await workbench.pick('Get Started with Backtrail');
    const picture = workbench.page.locator('.getting-started-media img');
    await eventually(async () => assert.ok((await picture.evaluate((image) => image.naturalWidth)) > 0));
    await workbench.screenshot('walkthrough');
    await workbench.page.locator('.getting-started-step').getByText('Try the Example').click();
    await workbench.row('Failure', 'without `locale`').waitFor();
  });

  it("leaves the brief in the chat's input, unsent", async () => {
    await workbench.run('Backtrail: Fix with Agent');
    await workbench.page.locator('.interactive-input-editor', { hasText: /Order\sof\swork/ }).waitFor();
    assert.equal(await workbench.page.locator('.interactive-request').count(), 0);
    await workbench.screenshot('fix with agent');
  });

  it('registers its MCP server with the editor', async () => {
    await workbench.run('MCP: List Servers');
    await workbench.choices.filter({ hasText: 'Backtrail' }).first().waitFor();
  });
});
