# Read by each batch run, and by the service whenever this file is saved.
version: 1

select:
  Shipping: standard # for an order that names none: standard, express or pickup
  Discounts: everyday # one of the lists below

lists:
  Discounts:
    everyday: [bulk, member, large-order]
    members-only: [member]
    none: []
