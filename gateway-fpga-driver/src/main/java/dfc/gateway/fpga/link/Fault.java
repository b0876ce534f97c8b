package dfc.gateway.fpga.link;

import java.io.IOException;

/** Why a device was taken out of use. */
public enum Fault {
    LATE("the device did not answer in time"),
    DAMAGED("an answer was lost or damaged on the link"),
    REQUEST_LOST("a request was lost or damaged on the link"),
    RESET("the device was reset"),
    GONE("the device is gone"),
    WRONG("the device computed a wrong result, and stays out until the gateway restarts; replace or reload it");

    private final String reason;

    Fault(String reason) {
        this.reason = reason;
    }

    public String reason() {
        return reason;
    }

    Raised exception() {
        return new Raised(this);
    }

    /** Carries a fault up the device's thread. */
    static final class Raised extends IOException {
        private final Fault fault;

        private Raised(Fault fault) {
            super(fault.reason());
            this.fault = fault;
        }

        Fault fault() {
            return fault;
        }
    }
}
