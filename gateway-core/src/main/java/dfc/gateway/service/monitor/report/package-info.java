/**
 * What an engineer is shown: each stream's history, waveforms and phasors, as JSON and on the page, live or as one
 * file. Depends on status, phasor and the pipeline's tap.
 */
package dfc.gateway.service.monitor.report;
