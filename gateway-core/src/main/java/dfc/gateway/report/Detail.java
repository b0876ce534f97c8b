package dfc.gateway.report;

import org.jspecify.annotations.Nullable;

/** What the page draws of one stream, beyond its status. */
record Detail(History.@Nullable Points history, @Nullable Waveforms waveforms) {}
