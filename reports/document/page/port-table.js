// The table of ports. The document has their order, their severity and every figure as text.

const ports = report.charts.order.map(
    index => ({...report.capacity[index], index, chart: report.charts.ports[index]}));

const threshold = report.settings.threshold_pct;
const hasWhatIf = report.changes.length > 0;
const horizonDays = report.settings.horizon_days;
const BASIS_WORDS = {
    'p95': '95th percentile',
    'peak-hour': 'busiest hour',
    'peak': 'peak'
}[report.settings.basis];

const FIGURE_TITLES = {
    load: `Load (${BASIS_WORDS})`,
    change: 'Since last month',
    peak: 'Expected peak',
    failover: 'Expected peak if another card is lost',
    ahead: `Load in ${horizonDays % 7 ? `${horizonDays} days` : `${horizonDays / 7} weeks`}`,
    full: `Load (${BASIS_WORDS}) reaches ${threshold}%`,
};

function statusPill({chart}) {
    // A port that could not be judged has no concern, but it is not known to be good.
    const isUnjudged = chart.severity === 'good' && chart.tone !== 'ok';
    return isUnjudged ? element('span', `pill ${chart.tone}`, chart.status) :
                        element('span', `pill ${chart.severity}`, chart.severity);
}

function wasBefore(text) {
    return element('span', 'was', `${text} → `);
}

function loadMeter(port) {
    const mark = element('b', '');
    mark.style.left = `${Math.min(threshold, 100)}%`;
    return element('span', 'meter', block('', port.recent_pct), mark);
}

function figureParts(port, name) {
    const figure = port.chart.figures[name];
    if (!figure) return [];
    return [
        figure.before && wasBefore(figure.before),
        element('span', `is-${figure.kind}`, figure.text),
        name === 'load' && figure.kind === 'value' ? loadMeter(port) : null,
        figure.remark && element('small', '', figure.remark)
    ];
}

function sortedCell(className, key, ...children) {
    const cell = element('td', className, ...children);
    if (Number.isFinite(key)) cell.dataset.sort = key;
    return cell;
}

function figureCell(port, name) {
    const text = port.chart.figures[name]?.text ?? '';
    const key = name === 'full' ? (text === 'now' ? 0 : Date.parse(port.threshold_date)) :
                                  parseFloat(text.replace('−', '-'));
    return sortedCell(`number ${name}`, key, ...figureParts(port, name));
}

function portName({index, chart}) {
    const link = Object.assign(element('a', '', chart.title), {href: `#port-${index}`});
    return [link, element('small', '', chart.remarks)];
}

function portRow(port) {
    const was = hasWhatIf && port.chart.before_severity !== port.chart.severity ?
        wasBefore(port.chart.before_severity ?? 'new') :
        null;
    return element(
        'tr', port.chart.needs_attention ? '' : 'sound', element('td', 'name', ...portName(port)),
        sortedCell(
            'status', ['critical', 'warning', 'info', 'good'].indexOf(port.chart.severity), was,
            statusPill(port)),
        ...Object.keys(FIGURE_TITLES).map(name => figureCell(port, name)));
}

function portTable(list) {
    const headings = [
        element('th', 'name', 'Port'), element('th', 'status', 'Severity'),
        ...Object.entries(FIGURE_TITLES).map(([name,
                                               title]) => element('th', `number ${name}`, title))
    ];
    return element(
        'table', 'ports', element('thead', '', element('tr', '', ...headings)),
        element('tbody', '', ...list.map(portRow)));
}

// A port that the what-if retires stays among those whose figures it changes.
function isSetApart(port) {
    return port.status === 'retired' && !port.chart.is_changed;
}

function retiredList(list) {
    const item = port => element(
        'li', '', ...portName(port),
        element(
            'small', '',
            port.peak_pct === undefined ?
                '' :
                `peaked at ${quantity(port.peak_pct, '%')} while it was in use`));
    return list.length === 0 ?
        '' :
        element(
            'div', 'retired-ports', element('h3', '', 'Retired ports'),
            element(
                'p', 'lead', 'All users have left these. They back up nobody and are in no plan.'),
            element('ol', 'card', ...list.map(item)));
}
