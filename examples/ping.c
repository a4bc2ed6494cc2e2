#include <stdio.h>

#include "beacon.h"

int main(void) { printf("ABI %d\n", beacon_abi()); }
