// What both pages do once their own parts are in place.

// Paper cannot unfold, and charts do not follow its layout. So the screen does both first.
function preparePrinting() {
    let unfolded = [];
    const setPaperWidth = isOnPaper => {
        document.body.classList.toggle('paper', isOnPaper);
        drawWaiting();
        drawnCharts.forEach(graph => graph.resize());
    };
    window.addEventListener('beforeprint', () => {
        unfolded = [...document.querySelectorAll(':is(.fold, .comparison .panel):not([open])')];
        unfolded.forEach(details => {
            details.open = true;
            details.fill?.();
        });
        setPaperWidth(true);
    });
    window.addEventListener('afterprint', () => {
        setPaperWidth(false);
        unfolded.forEach(details => details.open = false);
    });
}

// The tables are open in the file, for readers without scripts.
document.querySelectorAll('.fold').forEach(details => details.open = false);
document.querySelectorAll('main table').forEach(equipTable);
document.getElementById('type-charts').append(...platformPanels());
preparePrinting();
