lists:
  Operations:
    executive: [bonus, audit]
    employee: [audit]
