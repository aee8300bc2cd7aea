insert into products (name, description, category, unit_price, units_in_stock) values
  ('Field notebook', 'A5, dotted, 120 pages', 'office', 7.50, 400),
  ('Pour-over kettle', 'Steel, 0.9 litres', 'kitchen', 49.00, 120),
  ('Studio monitor', '27 inches, 5K', 'electronics', 1299.00, 12),
  ('Mechanical keyboard', 'Quiet switches', 'electronics', 139.90, 35);

insert into customers (name, email, birth_date) values
  ('Ada Moreno', 'ada@example.com', '1988-04-12'),
  ('Kenji Okafor', 'kenji@example.com', null);

insert into orders (customer_id, note) values (1, 'Ring twice');
insert into order_lines (order_id, product_id, quantity, unit_price) values
  (1, 1, 3, 7.50),
  (1, 2, 1, 49.00);
