// Any table can be sorted, filtered, and saved as CSV.

function cellText(cell) {
    const parts = [...cell.childNodes].map(
        node => (node.tagName === 'SMALL' && node.textContent ? '; ' : '') + node.textContent);
    return cell.classList.contains('missing') ? '' : parts.join('').trim();
}

function sortKey(cell) {
    if ('sort' in cell.dataset) return Number(cell.dataset.sort);
    return cell.classList.contains('number') ? '' : cellText(cell);
}

// Cells without a value come last, in either direction.
function sortRows(table, heading) {
    const sign = heading.getAttribute('aria-sort') === 'ascending' ? -1 : 1;
    const compare = (a, b) => typeof a === 'number' ? a - b : a.localeCompare(b, 'en');
    const rows =
        [...table.tBodies[0].rows].map(row => ({row, key: sortKey(row.cells[heading.cellIndex])}));
    const known = rows.filter(({key}) => key !== '').sort((a, b) => sign * compare(a.key, b.key));
    [...known, ...rows.filter(({key}) => key === '')].forEach(
        ({row}) => table.tBodies[0].append(row));
    [...heading.parentNode.cells].forEach(other => other.removeAttribute('aria-sort'));
    heading.setAttribute('aria-sort', sign > 0 ? 'ascending' : 'descending');
}

// A row stays if it has every word. Returns how many do.
function filterRows(table, text) {
    const words = text.toLowerCase().split(/\s+/);
    const rows = [...table.tBodies[0].rows];
    for (const row of rows) {
        const own = [...row.cells].map(cellText).join(' ').toLowerCase();
        row.hidden = !words.every(word => own.includes(word));
    }
    return rows.filter(row => !row.hidden).length;
}

// An apostrophe keeps a spreadsheet from running text as a formula, as in zpcie's own CSV.
function csvCell(cell) {
    const text = cellText(cell);
    const isNumber = cell.classList.contains('number') && /^-[\d.]/.test(text);
    return `"${(/^[' ]*[-=+@]/.test(text) && !isNumber ? `'${text}` : text).replace(/"/g, '""')}"`;
}

// The byte order mark tells Excel that this is UTF-8.
function saveTable(table) {
    const lines = [...table.rows]
                      .filter(row => !row.hidden)
                      .map(row => `${[...row.cells].map(csvCell).join(',')}\r\n`);
    const href = URL.createObjectURL(new Blob(['\uFEFF', ...lines], {type: 'text/csv'}));
    Object.assign(element('a', ''), {href, download: `${table.className}.csv`}).click();
}

function equipTable(table) {
    const all = table.tBodies[0].rows.length;
    const count = element('span', 'count');
    const filter = Object.assign(element('input', ''), {type: 'search', placeholder: 'Filter'});
    filter.setAttribute('aria-label', 'Filter the rows');
    filter.oninput = () => {
        const shown = filterRows(table, filter.value);
        count.textContent = shown < all ? `${shown} of ${all} rows` : '';
    };
    for (const heading of table.tHead.rows[0].cells)
        heading.replaceChildren(button(heading.textContent, () => sortRows(table, heading)));
    table.parentNode.before(element(
        'div', 'tools', count, all > 1 ? filter : null,
        button('Save as CSV', () => saveTable(table))));
}
