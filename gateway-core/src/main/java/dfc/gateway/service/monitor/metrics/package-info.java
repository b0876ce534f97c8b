/** A status written as a Prometheus scrape. Depends on the link's status. */
package dfc.gateway.service.monitor.metrics;
