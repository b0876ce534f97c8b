/** The read-only HTTP server of a live gateway: its routes and its limits. Depends on status, metrics, report and the pipeline's tap. */
package dfc.gateway.service.monitor.http;
