import { asApiEvent, capturedEvent } from './events';

/** The stand-in's organization: the captured events as issues, then enough others to fill a second page. */
export function sampleIssues() {
  const checkout = capturedEvent('node-request');
  const earlier = {
    ...checkout,
    event_id: 'e'.repeat(32),
    timestamp: checkout.timestamp - 86_400,
    release: 'shop@1.4.1',
  };
  const invoice = capturedEvent('python-request');
  const late = capturedEvent('node-message');

  return [
    issue('5101', 'SHOP-1G', [checkout, earlier], {
      count: '1482',
      userCount: 311,
      attachments: [{ id: '1', name: 'cart.json', mimetype: 'application/json', size: 2048 }],
      trace: traceOf(checkout, invoice),
      autofix: SEER_RUN,
    }),
    issue('5102', 'BILLING-7', [invoice], { count: '96', userCount: 12 }),
    issue('5103', 'SHOP-1H', [capturedEvent('node-cause')], { count: '40', userCount: 1 }),
    issue('5104', 'SHOP-1J', [capturedEvent('node-group')]),
    issue('5105', 'BILLING-8', [capturedEvent('python-message')], { status: 'resolved' }),
    ...Array.from({ length: 26 }, (_, index) =>
      issue(String(5200 + index), `SHOP-${30 + index}`, [
        { ...late, message: `Stock feed ${index + 1} is late` },
      ]),
    ),
  ];
}

function issue(id, shortId, rawEvents, { attachments = [], trace = [], autofix = null, ...overrides } = {}) {
  const events = rawEvents.map(asApiEvent);
  const [newest, oldest] = [events[0], events.at(-1)];
  const fields = {
    id,
    shortId,
    title: newest.title,
    culprit: rawEvents[0].transaction ?? null,
    level: rawEvents[0].level,
    status: 'unresolved',
    project: { id: '1', slug: shortId.split('-')[0].toLowerCase() },
    count: '3',
    userCount: 0,
    firstSeen: oldest.dateCreated,
    lastSeen: newest.dateCreated,
    firstRelease: oldest.release,
    ...overrides,
  };
  return { fields, events, attachments, trace, autofix };
}

/** The shop calls billing, which fails first. */
function traceOf(checkout, invoice) {
  const start = checkout.timestamp - 1;
  const error = (event, project_slug, short_id, start_timestamp) => ({
    event_type: 'error',
    event_id: event.event_id,
    description: asApiEvent(event).title,
    project_slug,
    short_id,
    start_timestamp,
  });
  const billing = {
    event_type: 'span',
    project_slug: 'billing',
    start_timestamp: start + 0.1,
    children: [],
    errors: [error(invoice, 'billing', 'BILLING-7', start + 0.2)],
  };
  const errors = [error(checkout, 'shop', 'SHOP-1G', start + 1)];
  return [{ event_type: 'span', project_slug: 'shop', start_timestamp: start, children: [billing], errors }];
}

const SEER_RUN = {
  run_id: 1,
  status: 'completed',
  blocks: [
    { artifacts: [{ key: 'root_cause', data: { one_line_description: 'An early guess.' } }] },
    {
      artifacts: [
        {
          key: 'root_cause',
          data: { one_line_description: 'Pickup has no rate.', five_whys: ['The rate is null.'] },
        },
        { key: 'solution', data: { one_line_summary: 'Give pickup a free rate.', steps: [] } },
        { key: 'solution', data: null },
      ],
    },
  ],
};
