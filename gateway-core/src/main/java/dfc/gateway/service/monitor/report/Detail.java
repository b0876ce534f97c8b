package dfc.gateway.service.monitor.report;

import org.jspecify.annotations.Nullable;

/** What the page draws of one stream, beyond its status. */
record Detail(
        ShiftHistory.@Nullable Points history, @Nullable Waveforms waveforms) {}
