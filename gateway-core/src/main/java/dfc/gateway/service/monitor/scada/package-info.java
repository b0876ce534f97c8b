/** Tells SCADA each stream's Data Lost and Sync Status, as GOOSE. Reads the status off the frame path; knows nothing of the pipeline. */
package dfc.gateway.service.monitor.scada;
