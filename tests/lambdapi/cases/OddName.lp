require open Demo.odd-name;

symbol unit ≔ one;
