import { figure, type Bar } from './report.js';

const [WIDTH, LABEL, ROW, GAP] = [720, 180, 22, 34];

/** Horizontal bars, each group on its own linear scale. */
export function chartOf(bars: readonly Bar[]): string {
  const shapes: string[] = [];
  let y = 0;
  for (const group of new Set(bars.map((bar) => bar.group))) {
    const timings = bars.filter((bar) => bar.group === group).map(({ timing }) => timing);
    const scale = (WIDTH - LABEL - 80) / Math.max(...timings.map(({ seconds }) => seconds));
    shapes.push(`<text x="16" y="${(y += GAP)}" font-weight="600">${group}</text>`);
    for (const { name, seconds } of timings) {
      const length = Math.round(seconds * scale);
      shapes.push(
        `<text x="${LABEL - 8}" y="${(y += ROW)}" text-anchor="end">${name}</text>`,
        `<rect x="${LABEL}" y="${y - 13}" width="${length}" height="16" rx="2" fill="${name.startsWith('psilog') ? '#2563eb' : '#a8b1bd'}"/>`,
        `<text x="${LABEL + length + 8}" y="${y}">${figure(seconds)} s</text>`,
      );
    }
  }
  const frame = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${y + 20}" width="${WIDTH}" font-family="system-ui, sans-serif" font-size="13" fill="#1f2937">`;
  return [
    frame,
    '<title>Whole-process time, shorter is better</title>',
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...shapes,
    '</svg>',
    '',
  ].join('\n');
}
