// A running batch's page loads itself again, until its reader asks it to be still.
setTimeout(() => location.hash === "#still" || location.reload(), 2000);
