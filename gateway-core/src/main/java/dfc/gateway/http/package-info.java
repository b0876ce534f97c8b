/** The read-only HTTP server of a live gateway: its routes and its limits. Depends on status, metrics and report. */
package dfc.gateway.http;
