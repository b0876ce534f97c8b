/**
 * The live gateway: the frame loop between two ports, and the thread that looks after it. Only {@code command} depends
 * on it.
 */
package dfc.gateway.service;
