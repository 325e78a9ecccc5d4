// What both pages do once their parts are in place.

// The tables are written with the names that programs use.
function spellNamesForPeople() {
    const words = new Map(Object.entries({
        zos: 'z/OS',
        zvm: 'z/VM',
        pchid: 'PCHID',
        pfid: 'PFID',
        pcie: 'PCIe',
        ethernet: 'Ethernet',
        ...report.charts.type_titles
    }));
    document.querySelectorAll('th, td.type, td.platform').forEach(cell => {
        const text = cell.textContent.replace(/\w+/g, word => words.get(word) ?? word);
        cell.textContent =
            cell.tagName === 'TH' ? text.replace(/^[a-y]/, first => first.toUpperCase()) : text;
    });
}

// Charts do not follow the layout of printed pages, so the screen takes their width first.
function setPaperWidth(isOnPaper) {
    document.body.classList.toggle('paper', isOnPaper);
    drawWaiting();
    drawnCharts.forEach(graph => graph.resize());
}

// The tables are open in the file, for readers without scripts.
function preparePage() {
    document.querySelectorAll('main details').forEach(details => details.open = false);
    spellNamesForPeople();
    document.getElementById('type-charts').append(...platformPanels());
    window.addEventListener('beforeprint', () => setPaperWidth(true));
    window.addEventListener('afterprint', () => setPaperWidth(false));
}
