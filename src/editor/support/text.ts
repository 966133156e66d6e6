import * as vscode from 'vscode';
import { sentenceParts } from '../../core/sentence';

// Each of the editor's surfaces reads its own syntax in a string. These keep outside text as text.

const ZERO_WIDTH_SPACE = '\u200B';

/** For notifications, progress and view messages, which make links of `[text](command:…)`. */
export function withoutLinks(text: string): string {
  return text.replaceAll('](', `]${ZERO_WIDTH_SPACE}(`);
}

/** For quick picks and the status bar, which make icons of `$(name)`. */
export function withoutIcons(text: string): string {
  return text.replaceAll('$(', `$${ZERO_WIDTH_SPACE}(`);
}

/** For hovers and tooltips: one paragraph a sentence, in which only its code is styled. */
export function paragraphs(sentences: readonly string[]): vscode.MarkdownString {
  const markdown = (sentence: string) =>
    sentenceParts(sentence)
      .map(({ text, isCode }) => (isCode ? `\`${text.replace(/\s+/g, ' ')}\`` : escapeMarkdown(text)))
      .join('');
  return new vscode.MarkdownString(sentences.map(markdown).join('\n\n'));
}

/** Markdown lets a backslash stand before any ASCII punctuation, which stops bare URLs becoming links too. */
function escapeMarkdown(text: string): string {
  return text
    .replace(/[!-/:-@[-`{-~]/g, '\\$&')
    .replace(/\s+/g, (space) => (space.includes('\n') ? '  \n' : ' '));
}
