#include "beacon.h"

int beacon_abi(void) { return BEACON_ABI; }
