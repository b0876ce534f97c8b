/**
 * What the pipeline tells other threads: the catalogue of figures, their values, states and alarms. Depends only on the
 * settings.
 */
package dfc.gateway.engine.status;
