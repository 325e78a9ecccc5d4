// Puts the page together.

// The tables are written with the names that programs use.
function spellNamesForPeople() {
    const words = {zos: 'z/OS', zvm: 'z/VM', pchid: 'PCHID', pfid: 'PFID', pcie: 'PCIe'};
    report.charts.types.forEach(chart => words[chart.type] = chart.title);
    document.querySelectorAll('th, td.type, td.platform').forEach(cell => {
        const text = cell.textContent.replace(/\w+/g, word => words[word] ?? word);
        cell.textContent =
            cell.tagName === 'TH' ? text.replace(/^[a-y]/, first => first.toUpperCase()) : text;
    });
}

function shortenFindings() {
    const list = document.querySelector('ol.findings');
    if (!list || list.children.length <= 10) return;
    const button = element('button', '', `Show all ${list.children.length} findings`);
    button.onclick = () => {
        list.classList.remove('shortened');
        button.remove();
    };
    list.classList.add('shortened');
    list.after(button);
}

// Charts do not follow the layout of printed pages, so the screen takes their width first.
function setPaperWidth(isOnPaper) {
    document.body.classList.toggle('paper', isOnPaper);
    drawWaiting(Infinity);
    drawnCharts.forEach(graph => graph.resize());
}

document.querySelectorAll('main details').forEach(details => details.open = false);
spellNamesForPeople();
shortenFindings();

if (ports.length > 0)
    document.getElementById('port-table')
        .replaceChildren(
            element('div', 'card wide', portTable(ports.filter(port => !isSetApart(port)))),
            retiredList(ports.filter(isSetApart)));
document.getElementById('port-charts').append(...ports.map(portPanel));
document.getElementById('type-charts').append(...report.charts.types.map(typePanel));
drawWaiting(8);
window.addEventListener('beforeprint', () => setPaperWidth(true));
window.addEventListener('afterprint', () => setPaperWidth(false));
