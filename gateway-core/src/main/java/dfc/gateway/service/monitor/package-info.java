/** The process that watches: HTTP, metrics, the log of changes and GOOSE. Depends on the link, and not on the other process. */
package dfc.gateway.service.monitor;
