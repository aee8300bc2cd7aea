-- Validators give the good messages, but two requests can both pass before either is saved.
-- The named constraints have the last word, and the controllers turn them into a 400.

-- Ids are bigint so that every Integer a client can send may be looked up.
create table products (
  id bigint primary key generated always as identity,
  name text not null,
  description text not null,
  category text not null,
  unit_price numeric(8, 2) not null,
  units_in_stock integer not null,
  constraint stock_limit check (unit_price < 1000 or units_in_stock <= 99),
  constraint stock_not_negative check (units_in_stock >= 0)
);

create table product_images (
  product_id bigint primary key references products,
  media_type text not null,
  content bytea not null
);

create table customers (
  id bigint primary key generated always as identity,
  name text not null,
  email text not null,
  birth_date date,
  sign_up_form text -- The id of the form that was sent, to know a second click on its button.
);
create unique index unique_email on customers (lower(email));

create table orders (
  id bigint primary key generated always as identity,
  customer_id bigint not null references customers,
  deliver_on date,
  note text not null
);

create table order_lines (
  id bigint primary key generated always as identity,
  order_id bigint not null references orders,
  product_id bigint not null references products,
  quantity integer not null,
  unit_price numeric(8, 2) not null
);
