// The registry: FIRMLY_METHOD(x) lists what detail::x_method() returns.

FIRMLY_METHOD(krasnoselskii_mann)
FIRMLY_METHOD(forward_backward)
FIRMLY_METHOD(fista)
FIRMLY_METHOD(douglas_rachford)
FIRMLY_METHOD(admm)
