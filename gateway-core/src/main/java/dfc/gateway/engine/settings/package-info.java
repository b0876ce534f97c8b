/**
 * What the user asks of the pipeline, as checked, immutable values. Depends on the codec's and the datapath's names only.
 * The build gives each {@code @RecordBuilder} record a {@code with} method for every component. Start from its default.
 */
package dfc.gateway.engine.settings;
