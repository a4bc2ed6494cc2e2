int beacon_abi(void);
