// The year ahead: its budget, spares and plan.

const YEAR_CHARTS = {};
