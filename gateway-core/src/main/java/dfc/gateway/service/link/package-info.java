/**
 * What lies between the two processes: the pipe, the status that crosses it, and what both need to be a process. Depends
 * on the engine and the configuration, and on neither process.
 */
package dfc.gateway.service.link;
